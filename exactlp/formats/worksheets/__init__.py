"""Worksheets as people type them. What their names mean is the grader's business."""
