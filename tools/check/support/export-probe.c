// Prints what libavcodec exports of a video, one picture a line: {"qp": [...], "vectors": [[list, x, y, w, h, mvX, mvY], ...]}
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/motion_vector.h>
#include <libavutil/video_enc_params.h>
#include <stdio.h>

static void print_picture(const AVFrame *frame) {
  const AVFrameSideData *side = av_frame_get_side_data(frame, AV_FRAME_DATA_VIDEO_ENC_PARAMS);
  AVVideoEncParams *params = (AVVideoEncParams *)side->data;
  printf("{\"qp\":[");
  for (unsigned at = 0; at < params->nb_blocks; at++) {
    printf("%s%d", at ? "," : "", params->qp + av_video_enc_params_block(params, at)->delta_qp);
  }
  printf("],\"vectors\":[");
  side = av_frame_get_side_data(frame, AV_FRAME_DATA_MOTION_VECTORS);
  for (size_t at = 0; side && at < side->size / sizeof(AVMotionVector); at++) {
    const AVMotionVector *vector = (const AVMotionVector *)side->data + at;
    printf("%s[%d,%d,%d,%d,%d,%d,%d]", at ? "," : "", vector->source > 0, vector->dst_x - vector->w / 2,
           vector->dst_y - vector->h / 2, vector->w, vector->h, vector->motion_x, vector->motion_y);
  }
  printf("]}\n");
}

int main(int count, char **arguments) {
  av_log_set_level(AV_LOG_ERROR);
  AVFormatContext *input = NULL;
  if (count != 2 || avformat_open_input(&input, arguments[1], av_find_input_format("h264"), NULL) < 0) return 1;
  AVCodecContext *decoder = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_H264));
  decoder->export_side_data = AV_CODEC_EXPORT_DATA_MVS | AV_CODEC_EXPORT_DATA_VIDEO_ENC_PARAMS;
  if (avcodec_open2(decoder, NULL, NULL) < 0) return 1;
  AVPacket *packet = av_packet_alloc();
  AVFrame *frame = av_frame_alloc();
  for (int has_packet = 1; has_packet; av_packet_unref(packet)) {
    has_packet = av_read_frame(input, packet) >= 0;
    if (avcodec_send_packet(decoder, has_packet ? packet : NULL) < 0) return 1;
    while (avcodec_receive_frame(decoder, frame) >= 0) print_picture(frame);
  }
  return 0;
}
