# The manual that ships in the zip. It is read from files, so it has no scripts and no search.
site_name: GeoSpline
use_directory_urls: false
plugins: []
theme:
  name: null
  custom_dir: scripts/manual_theme
nav:
  - index.md
  - Tutorials:
      - tutorials/velocity.md
      - tutorials/line-of-sight.md
      - tutorials/surfaces.md
      - tutorials/passpoints.md
      - tutorials/terrain.md
      - tutorials/image-motion.md
  - Using it:
      - algorithms/shared.md
      - usage.md
      - rules.md
      - limits.md
      - performance.md
  - Methods:
      - methods/velocity.md
      - methods/faults.md
      - methods/plates.md
      - methods/hazard.md
      - methods/line-of-sight.md
      - methods/interpolation.md
      - methods/passpoints.md
      - methods/grids.md
      - methods/terrain.md
      - methods/mesh.md
      - methods/tiles.md
      - methods/image-motion.md
      - methods/directional-spline.md
  - Accuracy:
      - accuracy/velocity.md
      - accuracy/strain.md
      - accuracy/faults.md
      - accuracy/line-of-sight.md
      - accuracy/surfaces.md
      - accuracy/passpoints.md
      - accuracy/grids.md
      - accuracy/terrain.md
      - accuracy/mesh.md
      - accuracy/image-motion.md
  - Files:
      - formats/text.md
      - formats/velocities.md
      - formats/passpoints.md
      - formats/patches.md
      - formats/meshes.md
  - For programmers:
      - library.md
      - contributing.md
      - adding-a-method.md
