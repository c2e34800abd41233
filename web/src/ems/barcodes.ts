// Loaded only when the camera opens.

import {
  BinaryBitmap,
  Code128Reader,
  HTMLCanvasElementLuminanceSource,
  HybridBinarizer,
  QRCodeReader,
} from "@zxing/library";

const canvas = document.createElement("canvas");
const readers = [new QRCodeReader(), new Code128Reader()];

export function decode(video: HTMLVideoElement): string | null {
  if (!video.videoWidth) return null;
  canvas.width = video.videoWidth;
  canvas.height = video.videoHeight;
  canvas.getContext("2d", { willReadFrequently: true })?.drawImage(video, 0, 0);
  const bitmap = new BinaryBitmap(new HybridBinarizer(new HTMLCanvasElementLuminanceSource(canvas)));
  for (const reader of readers) {
    try {
      return reader.decode(bitmap).getText().trim();
    } catch {
      // A reader throws when it finds nothing, which is most frames.
    }
  }
  return null;
}
