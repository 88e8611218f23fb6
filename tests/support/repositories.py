"""The replies of an OAI-PMH repository."""

from html import escape
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.support.records import stored
from tests.support.server import Reply

NOW = "2026-03-04T10:20:30Z"


def envelope(content, now=NOW, status=200):
    start = '<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
    return Reply(
        f"{start}<responseDate>{now}</responseDate>{content}</OAI-PMH>", status, content_type="text/xml"
    )


def record(number, **elements):
    elements = {"title": f"Work {number}", "identifier": f"http://repo.example/items/{number}"} | elements
    values = "".join(
        f"<dc:{name}>{value}</dc:{name}>"
        for name, given in elements.items()
        for value in ([given] if isinstance(given, str) else given)
    )
    spaces = (
        'xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"'
    )
    metadata = f"<metadata><o:dc {spaces}>{values}</o:dc></metadata>"
    return f"<record><header>{_identifier(number)}</header>{metadata}</record>"


def deletion(number):
    return f'<record><header status="deleted">{_identifier(number)}</header></record>'


def listing(*records, token=None, now=NOW):
    end = "" if token is None else f"<resumptionToken>{token}</resumptionToken>"
    return envelope(f"<ListRecords>{''.join(records)}{end}</ListRecords>", now)


def error(code, status=200):
    return envelope(f'<error code="{code}">No.</error>', status=status)


def arguments_of(request):
    return dict(parse_qsl(urlsplit(request.path).query))


def repository(replies, granularity="YYYY-MM-DDThh:mm:ssZ"):
    """Pages for `serve`. `replies` is by token, None for the first; a list is used up but for its last."""

    def answer(request):
        arguments = arguments_of(request)
        if arguments["verb"] == "Identify":
            return envelope(f"<Identify><granularity>{granularity}</granularity></Identify>")
        if arguments["verb"] != "ListRecords":
            return error("badVerb")
        reply = replies.get(arguments.get("resumptionToken"), error("badResumptionToken"))
        if isinstance(reply, list):
            reply = reply.pop(0) if len(reply) > 1 else reply[0]
        return reply(arguments) if callable(reply) else reply

    return {"/oai": answer}


def _identifier(number):
    return f"<identifier>oai:repo.example:{number}</identifier>"


def titles(store):
    return sorted(found.description.title for found in stored(store))


class Repository:
    """One that keeps to the protocol, with `items` by number, two a page, and a clock to be set."""

    def __init__(self, numbers, deletions="persistent"):
        self.items = dict.fromkeys(numbers, "2020-01-01")
        self.now, self.deletions = NOW, deletions
        self.formats = {"oai_dc": record}
        """For each prefix, from a number to a record."""
        self.sets = {}
        self.broken = set()
        self.fault = Reply(status=500)
        self.shares_tokens = True
        self.hides_from = None
        self.asked = []

    def __call__(self, request):
        self.asked.append(asked := arguments_of(request))
        verb = asked["verb"]
        if verb == "Identify":
            about = "<earliestDatestamp>2020-01-01</earliestDatestamp>"
            about += f"<deletedRecord>{self.deletions}</deletedRecord>"
            return envelope(f"<Identify>{about}</Identify>", self.now)
        if verb == "ListMetadataFormats":
            names = (
                f"<metadataFormat><metadataPrefix>{one}</metadataPrefix></metadataFormat>"
                for one in self.formats
            )
            return envelope(f"<{verb}>{''.join(names)}</{verb}>", self.now)
        if token := asked.get("resumptionToken"):
            asked = dict(parse_qsl(token))
            if asked["verb"] != verb and not self.shares_tokens:
                return error("badResumptionToken")
        if asked["metadataPrefix"] not in self.formats:
            return error("cannotDisseminateFormat")
        return self._records(verb, asked)

    def _records(self, verb, asked):
        write, start, end = self.formats[asked["metadataPrefix"]], int(asked.get("start", 0)), ""
        numbers = [
            n for n in self.sets.get(asked.get("set"), self.items) if self.items[n] >= asked.get("from", "")
        ]
        numbers = [n for n in numbers if write(n)]
        if verb == "GetRecord":
            page = [int(asked["identifier"].rpartition(":")[2])]
        elif page := numbers[start : start + 2]:
            goes_on = start + 2 < (self.hides_from or len(numbers))
            token = escape(urlencode(asked | {"start": start + 2, "verb": verb})) if goes_on else ""
            end = f'<resumptionToken completeListSize="{len(numbers)}">{token}</resumptionToken>'
        else:
            return envelope('<error code="noRecordsMatch"/>', self.now)
        if verb == "ListIdentifiers":
            body = "".join(f"<header>{_identifier(n)}</header>" for n in page)
        elif self.broken.intersection(page):
            return self.fault
        else:
            body = "".join(map(write, page))
        return envelope(f"<{verb}>{body}{end}</{verb}>", self.now)


def in_format(number, metadata):
    return f"<record><header>{_identifier(number)}</header><metadata>{metadata}</metadata></record>"
