"""Makes the synthetic samples in resources/samples: `cd scripts && /usr/bin/python3 -m samples`."""
