<dim xmlns="urn:dim">
  <field mdschema="dc" element="contributor" qualifier="advisor">Бондар, Ігор</field>
  <field mdschema="dc" element="contributor" qualifier="author" authority="https://orcid.org/0000-0002-1825-0097">Коваль, Олена</field>
  <field mdschema="dc" element="date" qualifier="accessioned">2021-05-06T10:11:12Z</field>
  <field mdschema="dc" element="date" qualifier="available">2023-05-06</field>
  <field mdschema="dc" element="date" qualifier="issued">2019</field>
  <field mdschema="dc" element="description" qualifier="provenance">Submitted by staff@repo.example</field>
  <field mdschema="dc" element="description" qualifier="abstract">Про водяні млини краю.</field>
  <field mdschema="dc" element="identifier" qualifier="uri">http://repo.example/items/{n}</field>
  <field mdschema="dc" element="identifier" qualifier="doi">10.5281/r.{n}</field>
  <field mdschema="dc" element="identifier" qualifier="issn">0028-0836</field>
  <field mdschema="dc" element="language" qualifier="iso">uk</field>
  <field mdschema="dc" element="subject" qualifier="udc">94(477)</field>
  <field mdschema="dc" element="title">Млини Поділля: нарис {n}</field>
  <field mdschema="dc" element="type">Article</field>
  <field mdschema="dc" element="relation" qualifier="ispartof">Вісник краю</field>
  <field mdschema="oaire" element="citation" qualifier="volume">4</field>
  <field mdschema="oaire" element="citation" qualifier="issue">2</field>
  <field mdschema="oaire" element="citation" qualifier="startPage">11</field>
  <field mdschema="oaire" element="citation" qualifier="endPage">19</field>
  <field mdschema="local" element="workflow">step 2</field>
</dim>
