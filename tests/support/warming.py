"""Imported once by the process from which commands are forked, so that none loads code and tables anew."""

import gc
import tempfile
from pathlib import Path

import harvester.cli.main
import harvester.cluster.worker
import harvester.cluster.writer
import harvester.sources.background  # noqa: F401
from harvester.crawl.harvest import harvest_sites
from harvester.crawl.job import Job
from tests.support.crawling import quick
from tests.support.scheduling import library
from tests.support.server import Site

with Site(library(1)) as site, tempfile.TemporaryDirectory() as folder:
    harvest_sites(Path(folder, "warm.db"), quick(), [Job((site.url(),))])
gc.freeze()
