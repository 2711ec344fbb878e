"""Files of station velocities and their covariances."""
