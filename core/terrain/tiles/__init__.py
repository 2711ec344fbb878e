"""A pyramid of meshes on the globe, for viewers that stream terrain."""
