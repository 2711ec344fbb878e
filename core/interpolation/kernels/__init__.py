"""Collocation and the splines that are sums of kernels."""
