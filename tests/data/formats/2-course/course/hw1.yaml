title: Homework 1
problems: [beam]
