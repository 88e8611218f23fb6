"""The former name of `items`."""

from harvester.files.items import InputPage as Offer
from harvester.files.items import Refusal

__all__ = ["Offer", "Refusal"]
