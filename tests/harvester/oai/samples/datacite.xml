<oai_datacite xmlns="urn:o">
  <schemaVersion>4</schemaVersion>
  <payload>
    <resource xmlns="urn:d">
      <identifier identifierType="DOI">10.5281/r.{n}</identifier>
      <alternateIdentifiers>
        <alternateIdentifier alternateIdentifierType="URL">http://repo.example/items/{n}</alternateIdentifier>
      </alternateIdentifiers>
      <creators>
        <creator>
          <creatorName nameType="Personal">Олена Коваль</creatorName>
          <givenName>Олена</givenName>
          <familyName>Коваль</familyName>
          <nameIdentifier>0000-0002-1825-0097</nameIdentifier>
          <affiliation>КНУ</affiliation>
        </creator>
        <creator>
          <creatorName nameType="Organizational">Open Rivers</creatorName>
        </creator>
      </creators>
      <contributors>
        <contributor contributorType="Supervisor">
          <contributorName>Бондар, Ігор</contributorName>
        </contributor>
        <contributor contributorType="HostingInstitution">
          <contributorName>Server Farm</contributorName>
        </contributor>
      </contributors>
      <titles>
        <title>Млини Поділля</title>
        <title titleType="Subtitle">нарис {n}</title>
      </titles>
      <publicationYear>2019</publicationYear>
      <dates>
        <date dateType="Issued">2021-05-06</date>
      </dates>
      <resourceType resourceTypeGeneral="JournalArticle"/>
      <language>uk</language>
      <subjects>
        <subject subjectScheme="UDC">94(477)</subject>
      </subjects>
      <descriptions>
        <description descriptionType="Abstract">Про водяні<br/>млини краю.</description>
      </descriptions>
      <relatedIdentifiers>
        <relatedIdentifier relationType="Cites" relatedIdentifierType="DOI">10.1000/x</relatedIdentifier>
      </relatedIdentifiers>
      <relatedItems>
        <relatedItem relationType="IsPublishedIn">
          <relatedItemIdentifier relatedItemIdentifierType="ISSN">0028-0836</relatedItemIdentifier>
          <titles>
            <title>Вісник краю</title>
          </titles>
          <volume>4</volume>
          <issue>2</issue>
          <firstPage>11</firstPage>
          <lastPage>19</lastPage>
        </relatedItem>
      </relatedItems>
    </resource>
  </payload>
</oai_datacite>
