"""Draws a core.document.Chart as SVG, for pages and PDFs alike."""
