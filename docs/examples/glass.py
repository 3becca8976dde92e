"""Renders a boxplot from export_gltf.py in Blender: the median solid, the bands as tinted glass."""

import math
import sys

import bpy
import numpy
from mathutils import Vector

vars(numpy).setdefault("bool", bool)  # Blender 3.4's importer uses a name that NumPy 1.24 lacks

source, picture = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=source)
scene = bpy.context.scene
# In the order of export: the median, then the envelopes.
shapes = sorted((thing for thing in scene.objects if thing.type == "MESH"), key=lambda t: t.name)

for index, shape in enumerate(shapes):
    shader = shape.active_material.node_tree.nodes["Principled BSDF"].inputs
    *color, _ = shader["Base Color"].default_value
    glass = index > 0
    shader["Metallic"].default_value = 0
    shader["Roughness"].default_value = 0.02 if glass else 0.35
    if glass:
        shader["Base Color"].default_value = [0.65 + 0.35 * part for part in color] + [1]
        shader[
            "Transmission" if "Transmission" in shader else "Transmission Weight"
        ].default_value = 1
        shader["IOR"].default_value = 1.15
    # Envelopes coincide where one member forms both, and rays would get lost between them.
    push = shape.modifiers.new("Apart", "DISPLACE")
    push.strength = 0.003 * (-1 if index == 2 else index)
    shape.rotation_mode = "XYZ"
    shape.rotation_euler.x -= math.pi / 2  # glTF has y up

bpy.ops.object.camera_add(location=(0, -4.4, 0.9))
scene.camera = bpy.context.object
scene.camera.rotation_euler = (
    (Vector((0, 0, -0.05)) - scene.camera.location).to_track_quat("-Z", "Y").to_euler()
)
scene.camera.data.lens = 64
bpy.ops.mesh.primitive_plane_add(size=200, location=(0, 0, -1))
bpy.ops.object.light_add(type="AREA", location=(2, -2.5, 3), rotation=(0.7, 0, 0.7))
bpy.context.object.data.energy = 200
bpy.context.object.data.size = 2
scene.world = bpy.data.worlds.new("Studio")
scene.world.color = (0.8, 0.8, 0.8)

scene.render.engine = "CYCLES"
scene.cycles.samples = 128
scene.cycles.use_denoising = False  # Debian's Blender has no denoiser
scene.cycles.max_bounces = scene.cycles.transmission_bounces = 24
scene.view_settings.view_transform = "Standard"
scene.render.resolution_x, scene.render.resolution_y = 480, 600
scene.render.filepath = picture
bpy.ops.render.render(write_still=True)
