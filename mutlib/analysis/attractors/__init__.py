"""Where an orbit ends. `rest` judges that, and the others ask it."""
