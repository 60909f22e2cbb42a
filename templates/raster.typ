// One figure, on a page of its own size. A CSS pixel is three quarters of a point.
#set page(width: auto, height: auto, margin: 0pt, fill: white)
#image(bytes(sys.inputs.svg), format: "svg", width: int(sys.inputs.width) * 0.75pt)
