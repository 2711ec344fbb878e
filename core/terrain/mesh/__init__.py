"""Triangle meshes of terrain."""
