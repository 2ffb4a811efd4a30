"""All that imports Altair."""
