"""The Streamlit side: one module or folder a page, and what pages share."""
