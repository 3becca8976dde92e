"""Writes masks as files. Arrays are indexed [z, y, x], and affines map (x, y, z) to RAS."""

import gzip
import zlib

import netCDF4
import nibabel
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules import vtkIOXML
from vtkmodules.vtkIOLegacy import vtkDataSetWriter

AFFINE = np.array([[0.8, -1.2, 0, 10], [0.6, 1.6, 0, -20], [0, 0, -3, 5], [0, 0, 0, 1]])
LPS = np.diag([-1, -1, 1, 1])
NRRD_TYPES = {
    "u1": "uchar",
    "i1": "signed char",
    "i2": "short",
    "u2": "unsigned short",
    "i4": "int",
    "f4": "float",
    "f8": "double",
}
META_TYPES = {
    "u1": "UCHAR",
    "i1": "CHAR",
    "i2": "SHORT",
    "u2": "USHORT",
    "i4": "INT",
    "f4": "FLOAT",
    "f8": "DOUBLE",
}


def read(*entries, **settings):
    return pv.EnsembleReader(FileNames=[str(entry) for entry in entries], **settings)


def nifti(path, values, affine=AFFINE, forms="qs", version=nibabel.Nifti1Image):
    header = version.header_class(endianness=">" if values.dtype.byteorder == ">" else "<")
    header.set_data_dtype(values.dtype)
    volume = version(values.T, None, header)
    volume.set_qform(affine if "q" in forms else np.eye(4), code=int("q" in forms))
    volume.set_sform(affine if "s" in forms else np.eye(4), code=int("s" in forms))
    content = volume.to_bytes()
    path.write_bytes(gzip.compress(content) if path.suffix.lower() == ".gz" else content)


def nrrd(path, values, affine=AFFINE, encoding="gzip", space="left-posterior-superior"):
    placed = affine if space.startswith("right") else LPS @ affine
    vectors = ["({},{},{})".format(*placed[:3, k]) for k in range(4)]
    data = (
        {"raw": bytes, "gzip": gzip.compress}[encoding](values.tobytes())
        if encoding != "ascii"
        else " ".join(map(str, values.ravel())).encode() + b"\n"
    )
    lines = [
        "NRRD0004",
        "# a comment: with a colon",
        f"type: {NRRD_TYPES[values.dtype.str[1:]]}",
        "dimension: 3",
        f"space: {space}",
        "sizes: {} {} {}".format(*values.shape[::-1]),
        "space directions: " + " ".join(vectors[:3]),
        "kinds: domain domain domain",
        "endian: " + ("big" if values.dtype.byteorder == ">" else "little"),
        f"encoding: {encoding}",
        f"space origin: {vectors[3]}",
        "Segment0_Name:=liver",
    ]
    if path.suffix == ".nhdr":
        lines.append(f"data file: {path.stem}.raw")
        path.with_suffix(".raw").write_bytes(data)
        data = b""
    path.write_bytes(("\n".join(lines) + "\n\n").encode() + data)


def metaimage(path, values, affine=AFFINE, compress=True):
    placed = LPS @ affine
    spacing = np.linalg.norm(placed[:3, :3], axis=0)
    data = zlib.compress(values.tobytes()) if compress else values.tobytes()
    fields = {
        "ObjectType": "Image",
        "NDims": 3,
        "BinaryData": True,
        "BinaryDataByteOrderMSB": values.dtype.byteorder == ">",
        "CompressedData": compress,
        "TransformMatrix": (placed[:3, :3] / spacing).T,
        "Offset": placed[:3, 3],
        "ElementSpacing": spacing,
        "DimSize": values.shape[::-1],
        "ElementType": "MET_" + META_TYPES[values.dtype.str[1:]],
        "ElementDataFile": "LOCAL" if path.suffix == ".mha" else f"{path.stem}.raw",
    }
    if path.suffix == ".mhd":
        path.with_suffix(".raw").write_bytes(data)
        data = b""
    path.write_bytes(
        "".join(
            f"{key} = {' '.join(map(str, np.ravel(value)))}\n" for key, value in fields.items()
        ).encode()
        + data
    )


def vtk(path, grid, mode="Appended"):
    if path.suffix == ".vtk":
        writer = vtkDataSetWriter()
        writer.SetFileType(1 if mode == "Ascii" else 2)
    else:
        writer = getattr(vtkIOXML, f"vtkXML{grid.GetClassName()[3:]}Writer")()
        getattr(writer, "SetDataModeTo" + ("Appended" if mode == "Raw" else mode))()
        if mode == "Raw":
            writer.EncodeAppendedDataOff()
            writer.SetCompressorTypeToNone()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.Write()


def pvtu(path, pieces):
    def declared(data):
        arrays = (data.GetArray(k) for k in range(data.GetNumberOfArrays()))
        kinds = ((a.GetName(), s.vtk_to_numpy(a).dtype.name.title()) for a in arrays)
        return "".join(f'<PDataArray type="{t.replace("Ui", "UI")}" Name="{n}"/>' for n, t in kinds)

    names = [f"{path.stem}_{k}.vtu" for k in range(len(pieces))]
    for name, piece in zip(names, pieces):
        vtk(path.with_name(name), piece, "Binary")
    path.write_text(
        '<VTKFile type="PUnstructuredGrid" version="1.0"><PUnstructuredGrid GhostLevel="0">'
        f"<PPointData>{declared(pieces[0].GetPointData())}</PPointData>"
        f"<PCellData>{declared(pieces[0].GetCellData())}</PCellData>"
        '<PPoints><PDataArray type="Float64" NumberOfComponents="3"/></PPoints>'
        + "".join(f'<Piece Source="{name}"/>' for name in names)
        + "</PUnstructuredGrid></VTKFile>"
    )


def netcdf(path, variables, kind="NETCDF4"):
    """`variables` maps names to (dimensions, values) or (dimensions, values, attributes)."""
    with netCDF4.Dataset(path, "w", format=kind) as file:
        for name, (dimensions, values, *rest) in variables.items():
            values, attributes = np.asarray(values), dict(*rest)
            for dimension, size in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            variable = file.createVariable(
                name,
                values.dtype,
                dimensions.split(),
                fill_value=attributes.pop("_FillValue", None),
                zlib=kind == "NETCDF4",
            )
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[:] = values


def grib(path, messages, edition=2):
    """Each message is (values, keys), on a grid of 1 degree from 60 N, 355 E, southwards."""
    import eccodes  # needed only where GRIB is built

    with path.open("wb") as file:
        for values, keys in messages:
            rows, columns = values.shape
            handle = eccodes.codes_grib_new_from_samples(f"regular_ll_pl_grib{edition}")
            ensemble = (
                {"productDefinitionTemplateNumber": 1}
                if edition == 2
                else {"setLocalDefinition": 1, "localDefinitionNumber": 1}
            )
            settings = {
                **ensemble,
                "Ni": columns,
                "Nj": rows,
                "latitudeOfFirstGridPointInDegrees": 60,
                "latitudeOfLastGridPointInDegrees": 61 - rows,
                "longitudeOfFirstGridPointInDegrees": 355,
                "longitudeOfLastGridPointInDegrees": columns - 6,
                "iDirectionIncrementInDegrees": 1,
                "jDirectionIncrementInDegrees": 1,
                "dataDate": 20000101,
                "dataTime": 0,
                "bitsPerValue": 24,
                "shortName": "t",
                "level": 500,
                "bitmapPresent": int(np.isnan(values).any()),
                **keys,
            }
            for key, value in settings.items():
                eccodes.codes_set(handle, key, value)
            eccodes.codes_set_values(handle, np.nan_to_num(values.astype(float), nan=9999).ravel())
            eccodes.codes_write(handle, file)
            eccodes.codes_release(handle)


def members(reader, time=None):
    return s.children(s.output(reader, time=time))
