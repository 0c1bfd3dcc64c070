#version 450

// TODO: Write the fragment shader.
void main() {}
