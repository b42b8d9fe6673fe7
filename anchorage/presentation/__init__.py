"""Rounded numbers and chart data, for every floor above. Nothing here knows of anchors."""
