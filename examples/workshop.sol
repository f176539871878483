status optimal
chairs 4.001
desks 3
