"""A consultant's document, held against what the city knows of the site."""
