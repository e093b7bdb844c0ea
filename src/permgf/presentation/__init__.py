"""Results as text, exports, pictures and pages."""
