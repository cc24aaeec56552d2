"""FreeCAD runs this at every start. Nothing is loaded until a document or a command needs it."""
