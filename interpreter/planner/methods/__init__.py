"""What each row of the table does: it translates a question for an engine. A file is loaded when a row needs it."""
