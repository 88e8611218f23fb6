"""`scrapy crawl`, with one line for a bad argument where Scrapy would log a traceback."""

from argparse import Namespace

from scrapy.commands import crawl
from scrapy.exceptions import UsageError

from harvester.crawl.spider import opened_by
from mappings.errors import HarvesterError


class Command(crawl.Command):
    def run(self, args: list[str], opts: Namespace) -> None:
        try:
            opened_by(**opts.spargs)[0].store.close()
        except HarvesterError as error:
            raise UsageError(str(error), print_help=False) from None
        super().run(args, opts)
