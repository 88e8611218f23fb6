"""Every message of the web interface, as gettext knows it."""

from importlib.resources import files

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir

from harvester.web.language import english_labels


def interface_messages():
    catalog = Catalog()
    methods = [("**.py", "python"), ("templates/**.html", "jinja2.ext:babel_extract")]
    options = {"templates/**.html": {"silent": "false"}}
    for name, _, message, _, context in extract_from_dir(str(files("harvester.web")), methods, options):
        catalog.add(
            message[:2] if isinstance(message, tuple) else message, locations=[(name, None)], context=context
        )
    for table, rows in english_labels().items():
        for text in rows.values():
            catalog.add(text, locations=[("labels.toml", None)], context=table)
    return [message for message in catalog if message.id]
