"""online_forms"""
