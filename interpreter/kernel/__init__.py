"""The hot loops in C++, by subject. Each has a plain Python twin of the same name, which states its contract.

A file NAME_module.cpp becomes the extension `_NAME`. numbers/ and tasks/ hold what only C++ needs: integers of every
size, threads and polling. Read native.py first.
"""
