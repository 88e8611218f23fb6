"""The exports before the field's own tools, and before a schema of their structure."""

from pathlib import Path

import pytest
from hypothesis import given
from lxml import etree

from mappings.marc.iso2709 import read_record
from mappings.marc.validation.faults import faults_of
from mappings.marc.validation.files import read_records
from mappings.marc.views import MARCXCHANGE, MARCXML
from tests.support.catalogue import ENGLISH, ODD_RECORDS, SAMPLES, UKRAINIAN, judged, with_rules, written

GRAMMAR = """
<element name="collection" ns="{namespace}" xmlns="http://relaxng.org/ns/structure/1.0"
         datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
  <zeroOrMore><element name="record">
    <zeroOrMore><attribute><anyName/></attribute></zeroOrMore>
    <element name="leader"><data type="string"><param name="pattern">{leader}</param></data></element>
    <oneOrMore><element name="controlfield">
      <attribute name="tag"><data type="string"><param name="pattern">00[1-9]</param></data></attribute>
      <text/>
    </element></oneOrMore>
    <oneOrMore><element name="datafield">
      <attribute name="tag"><data type="string"><param name="pattern">[0-9]{{3}}</param></data></attribute>
      <attribute name="ind1"><data type="string"><param name="pattern">[0-9 ]</param></data></attribute>
      <attribute name="ind2"><data type="string"><param name="pattern">[0-9 ]</param></data></attribute>
      <oneOrMore><element name="subfield">
        <attribute name="code"><data type="string"><param name="pattern">[0-9a-z]</param></data></attribute>
        <data type="string"><param name="minLength">1</param></data>
      </element></oneOrMore>
    </element></oneOrMore>
  </element></zeroOrMore>
</element>
"""
GRAMMARS = {
    "unimarc-xml": GRAMMAR.format(namespace=MARCXCHANGE, leader="[0-9]{5}[a-z]{3}  22[0-9]{5}3i 450 "),
    "marcxml": GRAMMAR.format(namespace=MARCXML, leader="[0-9]{5}[a-z]{3} a22[0-9]{5}3i 4500"),
}
ISO_2709 = [("unimarc", "utf-8"), ("unimarc", "cp1251"), ("marc21", "utf-8")]
MARC_21 = [with_rules(UKRAINIAN, profile="koha"), UKRAINIAN, with_rules(ENGLISH, marc21_profile="marc21-264")]


def assert_fits_its_grammar(name, data):
    etree.RelaxNG(etree.fromstring(GRAMMARS[name])).assertValid(etree.fromstring(data))


@pytest.mark.parametrize(("name", "encoding"), ISO_2709)
def test_yaz_finds_nothing(name, encoding):
    assert judged(written(name, SAMPLES, encoding=encoding), "yaz-marcdump", "yaz", "-n") == ""


@pytest.mark.parametrize("cataloguing", MARC_21)
def test_marclint_finds_nothing(cataloguing):
    data = written("marc21", SAMPLES, cataloguing)
    assert judged(data, "marclint", "libmarc-lint-perl", "--quiet", "--nostats") == ""


@pytest.mark.parametrize("cataloguing", MARC_21)
def test_marcvalidate_finds_nothing(cataloguing):
    assert judged(written("marc21", SAMPLES, cataloguing), "marcvalidate", "libmarc-schema-perl") == ""


@pytest.mark.parametrize(("xml", "iso"), [("unimarc-xml", "unimarc"), ("marcxml", "marc21")])
def test_yaz_makes_the_iso_2709_export_of_the_xml_one(xml, iso):
    data = written(xml, SAMPLES)
    assert_fits_its_grammar(xml, data)
    assert (
        judged(data, "yaz-marcdump", "yaz", "-i", "marcxml", "-o", "marc") == written(iso, SAMPLES).decode()
    )


@pytest.mark.parametrize("cataloguing", [*MARC_21, with_rules(profile="ifla"), with_rules(profile="irbis")])
@pytest.mark.parametrize(("name", "encoding"), [*ISO_2709, ("unimarc-xml", "utf-8"), ("marcxml", "utf-8")])
def test_our_own_check_finds_nothing(name, encoding, cataloguing):
    Path("records").write_bytes(written(name, SAMPLES, cataloguing, encoding))
    assert [faults_of(found) for found in read_records(Path("records"))] == [[]] * len(SAMPLES)


@given(ODD_RECORDS)
def test_any_statements_give_valid_records(one):
    for name, encoding in ISO_2709:
        assert faults_of(read_record(written(name, [one], encoding=encoding), encoding)) == []
    for name in GRAMMARS:
        assert_fits_its_grammar(name, written(name, [one]))
