"""Life-cycle costing."""

__version__ = "0.1.0"
