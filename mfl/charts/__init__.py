"""Results as Plotly figures, tables and plain words. No Streamlit."""
