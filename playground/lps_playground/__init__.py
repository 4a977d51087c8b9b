"""The part of the playground that runs in Pyodide. Start with runner.py."""
