"""A static page that runs lps in the browser: page/ is the page, and lps_playground/ is what its worker imports."""
