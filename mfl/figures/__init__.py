"""Results drawn as Plotly figures, without Streamlit."""
