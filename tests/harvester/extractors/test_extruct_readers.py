import subprocess
import sys

SCRIPT = """
import sys
from harvester.extractors.vocabularies import extruct_readers
print(sorted({"rdflib", "bs4", "mf2py", "requests"} & set(sys.modules)))
import extruct
print(callable(extruct.extract), extruct.JsonLdExtractor is extruct_readers.JsonLdExtractor)
"""


def test_only_the_readers_in_use_are_imported_and_the_whole_of_extruct_still_can_be():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True)

    assert done.stdout.splitlines() == ["[]", "True True"]
