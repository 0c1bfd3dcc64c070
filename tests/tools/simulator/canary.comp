#version 450

layout(binding = 0) writeonly buffer Result { uint value; };

void main() {
    value = 1;
}
