"""blackboard"""
