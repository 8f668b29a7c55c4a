"""What the laws stand on: chances, the base classes, arrays, parameters, moments and sampling."""
