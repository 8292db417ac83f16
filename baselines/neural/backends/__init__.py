"""What runs a masked LM: torch or ONNX Runtime."""
