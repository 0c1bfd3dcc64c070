// TODO: Write the program that README.md describes.
int main() {}
