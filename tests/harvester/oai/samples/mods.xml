<mods xmlns="urn:m">
  <titleInfo>
    <title>Млини Поділля</title>
    <subTitle>нарис {n}</subTitle>
  </titleInfo>
  <name type="personal">
    <namePart type="given">Олена</namePart>
    <namePart type="family">Коваль</namePart>
    <nameIdentifier type="orcid">https://orcid.org/0000-0002-1825-0097</nameIdentifier>
    <role>
      <roleTerm type="code">aut</roleTerm>
    </role>
  </name>
  <name type="corporate">
    <namePart>Open Rivers</namePart>
  </name>
  <name>
    <namePart>Бондар, Ігор</namePart>
    <role>
      <roleTerm>Thesis advisor</roleTerm>
    </role>
  </name>
  <genre>article</genre>
  <originInfo>
    <dateIssued>2019</dateIssued>
  </originInfo>
  <language>
    <languageTerm>ukr</languageTerm>
  </language>
  <abstract>Про водяні млини краю.</abstract>
  <classification authority="udc">94(477)</classification>
  <identifier type="doi">10.5281/r.{n}</identifier>
  <location>
    <url access="preview">http://repo.example/thumb</url>
    <url>http://repo.example/items/{n}</url>
  </location>
  <relatedItem type="host">
    <titleInfo>
      <title>Вісник краю</title>
    </titleInfo>
    <identifier type="issn">0028-0836</identifier>
    <part>
      <detail type="volume">
        <number>4</number>
      </detail>
      <detail type="issue">
        <number>2</number>
      </detail>
      <extent>
        <start>11</start>
        <end>19</end>
      </extent>
    </part>
  </relatedItem>
</mods>
