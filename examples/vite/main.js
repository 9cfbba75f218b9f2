import 'mv-video';
