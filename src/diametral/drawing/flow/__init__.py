"""The layout `flow`: names in boxes, in rows, with smooth edges in channels. `phases.py` lists its steps."""
