"""All that the web application mounts."""

from fastapi import APIRouter

from harvester.portals import api, oai, sru

router = APIRouter()
for _portal in (oai, sru, api):
    router.include_router(_portal.router)
