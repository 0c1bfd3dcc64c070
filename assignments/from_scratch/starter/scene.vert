#version 450

// TODO: Write the vertex shader.
void main() {}
