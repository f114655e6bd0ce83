"""What all the equations share: ghost cells, one step, the loop over time, and the stability check."""
