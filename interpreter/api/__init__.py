"""The Python API: sessions and result types."""
