<record xmlns="http://www.loc.gov/MARC21/slim">
  <leader>00000nab a2200000 i 4500</leader>
  <datafield tag="024" ind1="7" ind2=" ">
    <subfield code="a">10.5281/r.{n}</subfield>
    <subfield code="2">doi</subfield>
  </datafield>
  <datafield tag="041" ind1=" " ind2=" ">
    <subfield code="a">ukr</subfield>
  </datafield>
  <datafield tag="080" ind1=" " ind2=" ">
    <subfield code="a">94(477)</subfield>
  </datafield>
  <datafield tag="100" ind1="1" ind2=" ">
    <subfield code="a">Коваль, Олена,</subfield>
    <subfield code="0">https://orcid.org/0000-0002-1825-0097</subfield>
  </datafield>
  <datafield tag="245" ind1="1" ind2="0">
    <subfield code="a">Млини Поділля :</subfield>
    <subfield code="b">нарис {n}.</subfield>
  </datafield>
  <datafield tag="260" ind1=" " ind2=" ">
    <subfield code="c">2019.</subfield>
  </datafield>
  <datafield tag="520" ind1=" " ind2=" ">
    <subfield code="a">Про водяні млини краю.</subfield>
  </datafield>
  <datafield tag="653" ind1=" " ind2=" ">
    <subfield code="a">Array</subfield>
  </datafield>
  <datafield tag="700" ind1="1" ind2=" ">
    <subfield code="a">Бондар, Ігор,</subfield>
    <subfield code="4">ths</subfield>
  </datafield>
  <datafield tag="773" ind1="0" ind2=" ">
    <subfield code="t">Вісник краю</subfield>
    <subfield code="g">Vol. 4, no. 2 (2019), p. 11-19</subfield>
    <subfield code="x">0028-0836</subfield>
  </datafield>
  <datafield tag="856" ind1="4" ind2="0">
    <subfield code="u">http://repo.example/items/{n}</subfield>
  </datafield>
</record>
