"""The custom properties that results carry."""

# In this a raster keeps the styles of its bands.
BAND_STYLES_KEY = "geospline/band_styles"
