"""lps in an editor: the language server `lps lsp`, and the Pygments lexer.

Read server.py first. It only reads a document (document.py, symbols.py); whatever is computed is computed in another
process (runs.py, worker.py), so that no query can hold up the editor.
"""
