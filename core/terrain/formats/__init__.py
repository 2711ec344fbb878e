"""The `.patches` file, and files of meshes."""
