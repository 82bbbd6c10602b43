"""Images as other programs write them. Each holds the same voxels, and must give what the plain .npy gives."""
import base64
import gzip
import struct
import unittest
import zlib

import h5py
import numpy as np
import tifffile
from PIL import Image

from samples import Samples

LAYERS = np.zeros((2, 4, 6), "u1")
LAYERS[1] = 1
ACROSS_Z = np.diag([5.5, 5.5, 20 / 11])
RANDOM = (np.random.default_rng(3).random((3, 5, 7)) < 0.4).astype("u1")
PHASES = "--phase 0=1 --phase 1=10"
GREY = {"photometric": "minisblack"}


class ImageFiles(Samples):
    def tensor(self, words):
        return self.solve(f"{words} --bounds upper --tolerance 1e-12")["tensor"]

    def check_same(self, files, array=RANDOM, options="", phases=PHASES):
        """`files` may carry options of their own; `options` are those that the plain array needs."""
        expected = self.tensor(f"{self.image(array)} {options} {PHASES}")
        for words in files:
            with self.subTest(words):
                np.testing.assert_allclose(self.tensor(f"--image {words} {phases}"), expected, rtol=0, atol=1e-9)

    def tiff(self, name, array, **options):
        tifffile.imwrite(self.folder / name, array, **options)
        return name

    def write(self, name, *parts):
        (self.folder / name).write_bytes(b"".join(p.encode() if isinstance(p, str) else p for p in parts))
        return name

    def test_tiff_layouts(self):
        with tifffile.TiffWriter(self.folder / "thumbnail.tif") as file:
            file.write(RANDOM, **GREY)
            file.write(RANDOM[0, ::2, ::2], subfiletype=1)
        self.check_same([
            "thumbnail.tif",
            self.tiff("depth.tif", RANDOM, volumetric=True, **GREY),
            self.tiff("one.tif", RANDOM, truncate=True, **GREY),
            self.tiff("imagej.tif", RANDOM, imagej=True, truncate=True, byteorder=">", metadata={"axes": "ZYX"}),
            self.tiff("tag.tif", RANDOM, extratags=[(274, "H", 1, 0, False)], **GREY),
            self.tiff("float.tif", RANDOM.astype("f4"), tile=(16, 16), **GREY),
            self.tiff("int64.tif", RANDOM.astype("i8"), **GREY),
            self.tiff("rgb.tif", np.stack([RANDOM] * 3, -1), photometric="rgb"),
            self.tiff("planes.tif", np.stack([RANDOM] * 3, 1), photometric="rgb", planarconfig="separate"),
            self.tiff("alpha.tif", np.stack([RANDOM, 0 * RANDOM + 255], -1), extrasamples=[2], **GREY)])

    def test_four_bits(self):
        rows = np.pad(RANDOM[0], ((0, 0), (0, 1)))
        data = (rows[:, ::2] << 4 | rows[:, 1::2]).tobytes()
        tags = {256: 7, 257: 5, 258: 4, 259: 1, 262: 1, 273: 8, 278: 5, 279: len(data)}
        self.write("a.tif", b"II*\0", struct.pack("<I", 8 + len(data)), data, struct.pack("<H", len(tags)),
                   *(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items()), bytes(4))
        self.check_same(["a.tif"], RANDOM[0])

    def test_channels_and_frames_are_asked_for(self):
        both = np.stack([1 - RANDOM, RANDOM], 1)
        files = {self.tiff("c.tif", both, imagej=True, metadata={"axes": "ZCYX"}): "--channel",
                 self.tiff("c.ome.tif", both.swapaxes(0, 1), metadata={"axes": "CZYX"}, **GREY): "--channel",
                 self.tiff("t.tif", both.swapaxes(0, 1), imagej=True, metadata={"axes": "TZYX"}): "--frame",
                 self.tiff("colour.tif", np.stack([0 * RANDOM, RANDOM, 0 * RANDOM], -1), photometric="rgb"): "--channel"}
        for name, option in files.items():
            self.refused(f"--image {name} {PHASES}", option)
        self.check_same(f"{name} {option} 1" for name, option in files.items())

    def test_spacing_comes_from_the_file_and_options_override_it(self):
        self.tiff("a.tif", RANDOM, imagej=True, resolution=(2, 1), metadata={"axes": "ZYX", "spacing": 4, "unit": "um"})
        self.tiff("a.ome.tif", RANDOM, **GREY, metadata={
            "axes": "ZYX", "PhysicalSizeX": 0.5, "PhysicalSizeY": 1, "PhysicalSizeZ": 4000, "PhysicalSizeZUnit": "nm"})
        self.write("a.mha", "ObjectType = Image\nNDims = 3\nDimSize = 7 5 3\nElementSpacing = 0.5 1 4\n"
                   "CompressedData = True\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n", zlib.compress(RANDOM.tobytes()))
        self.write("data.raw", RANDOM.astype(">i2").tobytes())
        self.write("a.mhd", "NDims = 3\r\nDimSize = 7 5 3\r\nElementSpacing = 0.5 1 4\r\nElementByteOrderMSB = True\r\n"
                   "ElementType = MET_SHORT\r\nElementDataFile = data.raw\r\n")
        header = "NRRD0004\n# A comment\ntype: short\nendian: big\ndimension: 3\nsizes: 7 5 3\n"
        self.write("a.nrrd", header, "space directions: (0.5,0,0) (0,1,0) (0,0,4)\nencoding: gzip\n\n",
                   gzip.compress(RANDOM.astype(">i2").tobytes()))
        self.write("a.nhdr", header, "spacings: 0.5 1 4\nencoding: raw\ndata file: data.raw\n")
        with h5py.File(self.folder / "a.h5", "w") as file:
            file["Box/CellData/Phases"] = RANDOM[..., None]
            file["Box/CellData/FeatureIds"] = RANDOM[..., None] + 5
            file["Box/_SIMPL_GEOMETRY/SPACING"] = [0.5, 1, 4]
        self.check_same(["a.tif", "a.ome.tif", "a.mha", "a.mhd", "a.nrrd", "a.nhdr", "a.h5 --dataset Phases"],
                        options="--voxel 0.5,1,4")
        self.check_same(["a.tif --voxel 1"])
        echo = self.solve(f"--image a.tif --voxel 1,1,2 {PHASES}")["file"]
        self.assertEqual((echo["voxel_in_file"], echo["voxel_used"]), ("0.5,1,4", "1,1,2"))

    def test_vti(self):
        def vti(name, attributes, array, appendix=b""):
            return self.write(name, f'<?xml version="1.0"?>\n<VTKFile type="ImageData" byte_order="LittleEndian" {attributes}>'
                              '<ImageData WholeExtent="0 7 0 5 0 3" Spacing="1 2 3"><Piece Extent="0 7 0 5 0 3"><CellData>'
                              f'<DataArray type="Int32" Name="m" {array}</DataArray></CellData></Piece></ImageData>',
                              appendix, "</VTKFile>")
        data = RANDOM.astype("<i4").tobytes()
        blocks = [zlib.compress(data[:256]), zlib.compress(data[256:])]
        packed = base64.b64encode(struct.pack("<5I", 2, 256, len(data) - 256, *map(len, blocks))) + base64.b64encode(b"".join(blocks))
        self.check_same([
            vti("text.vti", "", 'format="ascii">' + " ".join(map(str, RANDOM.ravel()))),
            vti("packed.vti", 'compressor="vtkZLibDataCompressor"', 'format="binary">' + packed.decode()),
            vti("raw.vti", 'header_type="UInt64"', 'format="appended" offset="0">',
                b'<AppendedData encoding="raw">\n _' + struct.pack("<Q", len(data)) + data + b"</AppendedData>")],
            options="--voxel 1,2,3")

    def test_hdf5(self):
        with h5py.File(self.folder / "block.h5", "w", userblock_size=1024) as file:
            file["phases"] = RANDOM.astype(float)
            for i in range(30):
                file[f"statistic{i}"] = [0.5]
        with h5py.File(self.folder / "fans.h5", "w") as file:
            file["phases"] = RANDOM.T
            file["phases"].attrs["permute_order"] = "xyz"
        self.check_same(["block.h5", "fans.h5"])
        with h5py.File(self.folder / "bad.h5", "w") as file:
            file.create_dataset("packed", data=np.tile(LAYERS, (4, 4, 4)), compression="lzf")
            layout = h5py.VirtualLayout(LAYERS.shape, "u1")
            layout[:] = h5py.VirtualSource("absent.h5", "top", LAYERS.shape)
            file.create_virtual_dataset("virtual", layout)
        self.refused(f"--image bad.h5 --dataset packed {PHASES}", "lzf")
        self.refused(f"--image bad.h5 --dataset virtual {PHASES}", "absent.h5", "missing")

    def test_numpy_and_raw(self):
        np.savez_compressed(self.folder / "a.npz", other=1 - RANDOM, labels=np.asfortranarray(RANDOM))
        self.write("float.raw", RANDOM.astype("f4").tobytes())
        self.write("big.raw", RANDOM.astype(">u2").tobytes())
        self.check_same(["a.npz --dataset labels", "float.raw --shape 3,5,7", "big.raw --shape 3,5,7 --dtype >u2"])
        self.refused(f"--image a.npz {PHASES}", "--dataset", "'labels'", "'other'")
        np.save(self.folder / "mask.npy", (255 * RANDOM).view(bool))
        self.check_same(["mask.npy"], phases="--phase false=1 --phase true=10")

    def test_png_and_folders_in_natural_order(self):
        volume = np.tile(RANDOM, (4, 1, 1))
        (self.folder / "scan").mkdir()
        for z, plane in enumerate(volume):
            Image.fromarray(plane).save(self.folder / f"scan/slice{z + 1}.{'png' if z % 2 else 'tif'}")
        self.check_same(["scan"], volume)
        (self.folder / "scan/slice5.tif").unlink()
        self.assertIn("one may be missing", str(self.solve(f"--image scan {PHASES}")["warnings"]))
        for mode in ("L", "LA", "RGB", "P"):
            Image.fromarray(RANDOM[0]).convert(mode).save(self.folder / f"{mode}.png")
        Image.fromarray(RANDOM[0].astype("u2")).save(self.folder / "deep.png")
        self.check_same([f"{name}.png" for name in ("L", "LA", "RGB", "P", "deep")], RANDOM[0])

    def test_ranges_of_grey_values_include_their_ends(self):
        noise = np.random.default_rng(1).integers(0, 90, (2, 40, 60))
        grey = (noise + 90 * np.arange(2)[:, None, None]).astype("u1")
        result = self.solve(f"{self.image(grey)} --phase 0-89=1 --phase 90-255=10")
        self.check_encloses(result, ACROSS_Z, 1e-9)
        self.check_encloses(self.solve(f"{self.image(grey / 180 + noise * 1e-6)} --phase 0-0.499=1 --phase 0.5-1=10"), ACROSS_Z, 1e-9)
        self.refused(f"{self.image(grey)} --phase 0-90=1 --phase 90-255=10", "0-90", "90-255")
        self.refused("--image a.npy --phase 0-88=1 --phase 90-255=10", "no conductivity for 89")
        self.refused(f"--image a.npy {PHASES}", "--phase 0-89=K")

    def test_crop(self):
        np.save(self.folder / "whole.npy", np.pad(RANDOM, ((0, 0), (2, 1), (1, 3)), constant_values=7))
        self.check_same(["whole.npy --crop 1:8,2:7,:"])
        self.refused(f"--image whole.npy --crop 0:12,:,: {PHASES}", "--crop", "11")


if __name__ == "__main__":
    unittest.main()
