"""The Briefing's boards, and the choices that they share."""
