"""What every network needs: devices, subwords, batches and rows."""
