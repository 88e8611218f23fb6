from harvester.signals import on_ctrl_c

__all__ = ["on_ctrl_c"]
