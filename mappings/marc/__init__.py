"""UNIMARC and MARC 21 records: statements become entries, a profile's rows make them fields."""
