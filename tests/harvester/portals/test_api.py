import pytest

from harvester.config.settings import Settings
from harvester.config.web import WebSettings
from pipelines.catalogue import editing
from tests.support.searching import add, portals


@pytest.fixture
def ids(store):
    made = [add(store, f"Мапа {year}", date=year, topic="Мапи: старі") for year in ("1901", "1902", "1903")]
    editing.set_approved(store, made[0], True, "olena")
    editing.set_hidden(store, made[2], True, "olena")
    return made


def test_search_record_and_directory(store, ids):
    asked = {"q": "мапи", "filter": "topic:Мапи: старі", "facet": "year", "sort": "oldest", "limit": 1}
    with portals(store) as client:
        reply = client.get("/api/search", params=asked)
        record = client.get(f"/api/records/{ids[0]}").json()
        topics = client.get("/api/directory/topic").json()
    assert reply.headers["access-control-allow-origin"] == "*"
    years = [{"value": "1901", "count": 1}, {"value": "1902", "count": 1}]
    assert reply.json() == {
        "total": 2,
        "approximate": False,
        "suggestion": None,
        "records": [record],
        "facets": {"year": years},
    }
    assert (record["title"], record["uri"]) == ("Мапа 1901", str(client.base_url.join(f"/records/{ids[0]}")))
    assert topics == {"total": 1, "values": [{"value": "Мапи: старі", "count": 2}]}


def test_only_public_records_are_served(store, ids):
    with portals(store, Settings(web=WebSettings(approved_only=True))) as client:
        assert [client.get(f"/api/records/{one}").status_code for one in ids] == [200, 404, 404]
        assert client.get("/api/search").json()["total"] == 1
        assert client.get("/api/directory/year").json()["total"] == 1


def test_bad_requests_are_explained(store):
    statuses = {
        "search?q=date:May": 400, "search?filter=colour:red": 400, "search?facet=colour": 400,
        "search?limit=101": 422, "search?offset=-1": 422, "directory/colour": 404, "records/%00%ff": 404,
    }  # fmt: skip
    with portals(store) as client:
        replies = {path: client.get(f"/api/{path}") for path in statuses}
    assert {path: reply.status_code for path, reply in replies.items()} == statuses
    assert all(reply.json()["detail"] for reply in replies.values())


def test_the_description_lists_the_api_alone(store):
    with portals(store) as client:
        paths = client.get("/openapi.json").json()["paths"]
    assert {path: list(methods) for path, methods in paths.items()} == {
        "/api/search": ["get"], "/api/records/{id}": ["get"], "/api/directory/{facet}": ["get"],
    }  # fmt: skip
