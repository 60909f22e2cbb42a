"""brightspace"""
