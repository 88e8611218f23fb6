"""The replies of an OAI-PMH repository."""

from urllib.parse import parse_qsl, urlsplit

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
        reply = replies.get(arguments.get("resumptionToken"), error("badResumptionToken"))
        if isinstance(reply, list):
            reply = reply.pop(0) if len(reply) > 1 else reply[0]
        return reply(arguments) if callable(reply) else reply

    return {"/oai": answer}


def _identifier(number):
    return f"<identifier>oai:repo.example:{number}</identifier>"
