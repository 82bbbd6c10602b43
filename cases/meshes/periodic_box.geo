// Shared by the cells in this folder: makes opposite faces of the box from the origin to
// (lx, ly, lz) carry the same mesh. Include it after the geometry.
Geometry.OCCBoundsUseStl = 1;
slack = 1e-3;
For axis In {0:2}
  shift[] = {(axis == 0) * lx, (axis == 1) * ly, (axis == 2) * lz};
  low[] = Surface In BoundingBox {-slack, -slack, -slack,
                                  lx - shift[0] + slack, ly - shift[1] + slack, lz - shift[2] + slack};
  For i In {0:#low[] - 1}
    box[] = BoundingBox Surface {low[i]};
    near[] = Surface In BoundingBox {box[0] + shift[0] - slack, box[1] + shift[1] - slack, box[2] + shift[2] - slack,
                                     box[3] + shift[0] + slack, box[4] + shift[1] + slack, box[5] + shift[2] + slack};
    // A face around a fibre's end finds that end too, so compare their sizes.
    For j In {0:#near[] - 1}
      other[] = BoundingBox Surface {near[j]};
      mismatch = 0;
      For k In {0:5}
        mismatch += Fabs(other[k] - box[k] - shift[k % 3]);
      EndFor
      If (mismatch < 6 * slack)
        Periodic Surface {near[j]} = {low[i]} Translate {shift[0], shift[1], shift[2]};
      EndIf
    EndFor
  EndFor
EndFor
