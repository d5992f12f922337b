"""The board: a tab's workspace, the pictures of it, and the socket that carries them. No Streamlit."""
