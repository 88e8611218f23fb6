<qualifieddc xmlns="urn:q" xmlns:t="http://purl.org/dc/terms/" xmlns:b="urn:bibo">
  <title>Work {n}</title>
  <t:dateAccepted>2021-05-06T10:11:12Z</t:dateAccepted>
  <t:issued>2019</t:issued>
  <t:abstract>About mills.</t:abstract>
  <t:isPartOf>Mill Studies</t:isPartOf>
  <b:volume>4</b:volume>
  <b:pages>11-19</b:pages>
  <identifier>http://repo.example/items/{n}</identifier>
</qualifieddc>
