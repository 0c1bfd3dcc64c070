# Chapter 19 keeps its boat in a C header, and a chapter exports only its .hpp files.
steps_export_headers(steps_${id} "${root}/19_textures" boat.h)
