"""From syntax trees to the DAG: scopes, functions, linear forms and dimensions."""
