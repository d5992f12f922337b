"""The Streamlit side: session state, controls and the board."""
