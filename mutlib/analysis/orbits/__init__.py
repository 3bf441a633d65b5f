"""Orbits for a given time: one by `simulation`, many by `final_states`, and pairs by `lyapunov`."""
