"""The help page."""

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.web.visit import Visitor

router = APIRouter()


@router.get("/help")
def show_help(visit: Visitor) -> Response:
    return visit.page("help.html")
